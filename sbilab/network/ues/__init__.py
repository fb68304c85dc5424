"""UEs with their groups, sessions, addresses and traffic."""
