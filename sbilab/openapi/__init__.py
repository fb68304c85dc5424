"""Loads, bundles and checks OpenAPI documents, and generates code from them. Private."""
