"""Which NF a mock stands for."""

import uuid

from sbilab.runtime.runtime import Runtime

# By the start of a service's name (TS 29.510 clauses 6.1.6.3.3 and 6.1.6.3.11).
_NF_TYPES = {
    **{
        f"n{nf_type.lower().replace('_', '')}": nf_type
        for nf_type in (
            *("AANF", "ADM", "ADRF", "AF", "AIOTF", "AMF", "AUSF", "BSF", "CHF", "DCCF", "EASDF"),
            *("EIF", "GMLC", "HSS", "IMS_AS", "IP_SM_GW", "LMF", "MB_SMF", "MBSF", "MBSTF", "MF"),
            *("MFAF", "MNPF", "MRF", "NEF", "NSACF", "NSSAAF", "NSSF", "NWDAF", "PANF", "PCF"),
            *("PKMF", "SCP", "SEPP", "SLPKMF", "SMF", "SMSF", "SOR_AF", "SPAF", "TSCTSF", "UCMF"),
            *("UDM", "UDR", "UDSF", "UPF"),
        )
    },
    "n5g-eir": "5G_EIR",
    "n5g-ddnmf": "5G_DDNMF",
    "nbsp": "GBA_BSF",
    "niwmsc": "SMS_IWMSC",
    "3gpp": "NEF",
}


def nf_type_of(root: str) -> str | None:
    """The type of NF that serves the API at this root, or None if it is no service of an NF."""
    name = root.lower().removeprefix("/").partition("/")[0]
    return next((kind for start, kind in _NF_TYPES.items() if name.startswith(f"{start}-")), None)


def is_service_based(root: str) -> bool:
    """Whether TS 29.500 holds for the API. The others are northbound, and speak HTTP/1.1."""
    return root.startswith("/nnrf-") or (root.startswith("/n") and nf_type_of(root) is not None)


def instance_id_of(runtime: Runtime, nf_type: str) -> str:
    """The id that all mocks of one NF type share. It lasts as long as the store."""
    derived = uuid.uuid5(uuid.UUID(runtime.instance_id("NRF")), f"mock {nf_type}")
    return str(uuid.UUID(int=derived.int, version=4))  # TS 29.571 clause 5.3.2 wants version 4
