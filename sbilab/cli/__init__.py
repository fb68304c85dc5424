"""The commands. Private: use them through `sbilab`."""
