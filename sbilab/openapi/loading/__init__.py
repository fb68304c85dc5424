"""Finds, parses, imports, bundles and corrects OpenAPI files."""
