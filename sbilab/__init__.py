"""A spec-first 3GPP lab server: NRF, NWDAF and SCEF over a simulated network."""
