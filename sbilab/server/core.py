"""One lab: the runtime, the simulated network and the three functions on top of them."""

from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sbilab.network.network import Network
from sbilab.network.scenario.loader import Scenario, load_scenario
from sbilab.nrf.function import Nrf
from sbilab.nwdaf.function import Nwdaf
from sbilab.openapi.specs import Specs
from sbilab.runtime.outbound.address_rule import AddressRule
from sbilab.runtime.runtime import Dialect, Runtime
from sbilab.runtime.store.database import Database
from sbilab.scef.function import Scef
from sbilab.server.mocks.function import Mocks
from sbilab.server.mocks.registration import MockRegistration
from sbilab.server.operations.user_handlers import load_handlers
from sbilab.server.self_registration import SelfRegistration
from sbilab.server.settings import Settings

if TYPE_CHECKING:
    from sbilab.server.security.keys import Keys, SigningKey


@dataclass(frozen=True)
class LabSetup:
    """The settings and the files that they name, read and checked before the server starts."""

    settings: Settings
    specs: Specs
    scenario: Scenario
    signing_key: "SigningKey | None" = None

    @classmethod
    def load(cls, settings: Settings) -> "LabSetup":
        single_label = settings.allow_single_label_fqdn
        specs = Specs(
            settings.specs,
            single_label_fqdn=single_label,
            mocks=settings.mock,
            allow_dangling=settings.allow_dangling_refs,
        )
        if settings.handlers is not None:
            load_handlers(settings.handlers, specs)
        settings.tls.server_context()
        if settings.oauth2.trusted_keys:
            from sbilab.server.security.keys import read_trusted

            read_trusted(settings.oauth2.trusted_keys)
        signing_key = None
        if settings.oauth2.signing_key is not None:
            from sbilab.server.security.keys import read_signing_key

            signing_key = read_signing_key(settings.oauth2.signing_key, settings.oauth2.algorithm)
        # The worker opens the store again. This first try lets an error stop the start with a plain
        # message.
        with closing(Database(settings.store)) as store:
            scenario = load_scenario(settings.scenario, store, settings.limits)
        return cls(settings, specs, scenario, signing_key)

    @property
    def dialect(self) -> Dialect:
        return self.settings.dialect or ("published" if self.specs.official else "draft")


class Core:
    """Builds, starts and stops the parts of a lab. Handlers and lab API views reach them here."""

    def __init__(self, setup: LabSetup, url: str) -> None:
        self.settings = settings = setup.settings
        self._signing_key = setup.signing_key
        self.runtime = Runtime(
            Database(settings.store, synchronous=settings.store_fsync),
            setup.specs,
            dialect=setup.dialect,
            mode="strict" if settings.strict else "tolerant" if settings.tolerant else "default",
            manual_clock=settings.clock == "manual",
            api_root=settings.api_root or url,
            address_rule=AddressRule(settings.allow_callbacks, listening_on=settings.host),
            limits=settings.limits,
            delivery=settings.delivery,
            tls=settings.tls,
            token_uri=settings.oauth2.token_uri,
        )
        self.network = Network(self.runtime, setup.scenario)
        self.nrf = Nrf(self.runtime, settings.nrf.at_home_in(setup.scenario.setting("plmn", None)))
        self.nwdaf = Nwdaf(self.runtime, self.network, settings.nwdaf, self.nrf.registry.profile)
        self.scef = Scef(self.runtime, self.network, settings.scef)
        self._registration = SelfRegistration(
            self.runtime, self.network, self.nrf, settings, setup.scenario
        )
        self.mocks = Mocks(self.runtime, self.network)
        self._mock_registration = MockRegistration(
            self.runtime, self.nrf, self._registration.plmns, enabled=settings.register_mocks
        )

    @cached_property
    def keys(self) -> "Keys":
        """The token keys, made on first use: the import is slow, and most labs see no token."""
        from sbilab.server.security.keys import Keys, read_trusted

        return Keys(
            self.runtime, self._signing_key, read_trusted(self.settings.oauth2.trusted_keys)
        )

    async def start(self) -> bool:
        """Starts the lab. Returns True if the store was new, and so the scenario was loaded."""
        store_is_new = self.runtime.start()
        await self._registration.start()
        self._mock_registration.start()
        return store_is_new

    async def stop(self) -> None:
        await self._registration.stop()
        await self.runtime.stop()
