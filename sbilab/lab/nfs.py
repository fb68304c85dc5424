"""Adding and removing the profiles of NFs that do not register themselves."""

from sbilab.common.jsontext import Json
from sbilab.generated.nf_management import NFProfile
from sbilab.lab.bridge import on_loop
from sbilab.server.provisioning import add_nf


def add(body: Json) -> tuple[NFProfile, int]:
    return on_loop(lambda core: add_nf(core, body)), 201


def remove(nf_instance_id: str) -> tuple[None, int]:
    return on_loop(lambda core: core.nrf.registry.deregister(nf_instance_id)), 204
