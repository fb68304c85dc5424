"""Judges an exchange only once if it is repeated, as a relay's next leg or a heartbeat is."""

from sbilab.judge.judge import Callback, Judge
from sbilab.judge.judgement import ApiDocument, Judgement
from sbilab.judge.messages import Exchange, Message
from sbilab.openapi.operations import Operation

_MOST_KEPT = 128
_LARGEST_KEPT = 65_536
# These differ from one leg or moment to the next. The judge reads one only if a document names it.
_VARYING = frozenset((":authority", "host", "via", "date", "server"))
_VARYING_START = "3gpp-sbi-"


class RememberingJudge:
    """A judgement may be given for several exchanges, so nobody may change one."""

    def __init__(self) -> None:
        self._judge = Judge([])
        self._kept: dict[object, Judgement] = {}
        self._names_headers: dict[int, bool] = {}

    def call(
        self, exchange: Exchange, api: ApiDocument, operation: Operation | None, below: str
    ) -> Judgement:
        key = operation and self._key(exchange, operation)
        return self._kept.get(key) or self._keep(
            key, self._judge.call(exchange, api, operation, below)
        )

    def callback(self, exchange: Exchange, callback: Callback) -> Judgement:
        key = self._key(exchange, callback.operation)
        return self._kept.get(key) or self._keep(key, self._judge.callback(exchange, callback))

    def _key(self, exchange: Exchange, operation: Operation) -> object:
        request, reply, number = exchange.request, exchange.reply, id(operation)
        if len(request.content) + len(reply.content) > _LARGEST_KEPT:
            return None
        if (is_all := self._names_headers.get(number)) is None:
            names = [one.name for one in operation.parameters if one.location == "header"]
            names += (name for one in operation.replies for name in operation.required_headers(one))
            is_all = self._names_headers[number] = any(_varies(name.lower()) for name in names)
        return number, exchange.url, exchange.status, _of(request, is_all), _of(reply, is_all)

    def _keep(self, key: object, judgement: Judgement) -> Judgement:
        if key:
            if len(self._kept) >= _MOST_KEPT:
                self._kept.clear()
            self._kept[key] = judgement
        return judgement


def _varies(name: str) -> bool:
    return name in _VARYING or name.startswith(_VARYING_START)


def _of(message: Message, with_all_headers: bool) -> object:
    headers = [
        header
        for header in message.headers.items()
        if with_all_headers or not (header[0] in _VARYING or header[0].startswith(_VARYING_START))
    ]
    return message.content, message.lost_headers, message.lost_content, frozenset(headers)
