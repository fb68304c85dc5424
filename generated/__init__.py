"""Types and operation signatures. Written by `sbilab generate`. Do not edit."""
