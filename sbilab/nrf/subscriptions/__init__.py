"""NF status subscriptions and notifications (TS 29.510 clauses 5.2.2.5 to 5.2.2.7)."""
