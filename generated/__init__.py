"""Written by `make generate` from specs/. Do not edit."""
