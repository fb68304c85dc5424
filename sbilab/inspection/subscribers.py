"""Tells the exchanges that concern one subscriber."""

import re
from urllib.parse import unquote

from sbilab.inspection.creations import created_path
from sbilab.inspection.judged import Judged
from sbilab.inspection.recent import Recent

_PREFIX = re.compile(r"\A(?:imsi-|msisdn-|extid-|nai-|imei(?:sv)?-|\+)", re.I)
# With the null scheme a SUCI holds the IMSI in the clear (TS 29.503 Annex C).
_PLAIN_SUCI = re.compile(r"suci-0-([0-9]{3})-([0-9]{2,3})-[0-9]{1,4}-0-0-([0-9]+)")
_DEEPEST = 3


class Subscriber:
    """An exchange concerns it if it names it, or if its URI came from one that does."""

    def __init__(self, identity: str) -> None:
        bare = _PREFIX.sub("", _as_imsi(identity.strip()))
        self._pattern = re.compile(rf"(?<![0-9A-Za-z]){re.escape(bare)}(?![0-9A-Za-z])", re.I)
        # For each resource and callback URI, whether it was last given out for this subscriber.
        self._paths: Recent[str, bool] = Recent()

    def concerns(self, judged: Judged) -> bool:
        exchange = judged.exchange
        texts = [unquote(exchange.url)]
        for message in (exchange.request, exchange.reply):
            texts += (*message.headers.values(), message.decoded.decode("latin-1"))
        is_named = self._pattern.search(_as_imsi("\n".join(texts))) is not None
        concerns = is_named or self._is_below_known(judged.path)
        location = created_path(exchange) if exchange.status == 201 else None
        if location:
            self._paths.put(location, concerns)
        for path in filter(None, judged.placement.announced):
            # A callback URI that others use too says nothing about a notification.
            self._paths.put(path, concerns and self._paths.get(path, True))
        return concerns

    def _is_below_known(self, path: str) -> bool:
        for _ in range(_DEEPEST):
            if path in self._paths:
                return bool(self._paths.get(path))
            path = path.rpartition("/")[0]
        return False


def _as_imsi(text: str) -> str:
    return _PLAIN_SUCI.sub(r"imsi-\1\2\3", text)
