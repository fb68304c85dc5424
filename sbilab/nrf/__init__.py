"""The NRF's rules (TS 29.510). Private."""
