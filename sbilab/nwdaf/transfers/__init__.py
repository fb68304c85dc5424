"""Subscription transfers between NWDAFs (TS 29.520 clause 4.2.2.5)."""
