"""Analytics subscriptions and their reports (TS 29.520 clauses 4.2.2.2 to 4.2.2.4)."""
