"""Stateless rules that every API shares (TS 29.500, TS 29.571). Private."""
