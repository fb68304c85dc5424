"""The events' own rules. Each computed one turns a `Query` into `Finding`s."""
