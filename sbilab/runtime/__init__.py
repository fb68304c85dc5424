"""Store, clock, timers and notification delivery. Private."""
