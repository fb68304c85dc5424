"""MonitoringEvent (TS 29.122 clauses 4.4.2 and 5.3)."""
