"""The SCEF's rules (TS 29.122). Private."""
