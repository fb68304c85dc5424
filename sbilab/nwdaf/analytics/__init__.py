"""The ten computed events. Each turns a `Query` into `Finding`s."""
