"""The cases, by API and topic. Each is a call flow of the standard, with its clause."""
