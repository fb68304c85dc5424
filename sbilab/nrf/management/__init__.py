"""NF registration, update, heartbeat and deregistration (TS 29.510 clause 5.2.2)."""
