"""The NWDAF's rules (TS 29.520). Private."""
