"""Rate limits, certificates and OAuth 2.0 access tokens."""
