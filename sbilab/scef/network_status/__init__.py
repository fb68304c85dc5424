"""ReportingNetworkStatus: how congested an area is (TS 29.122 clauses 4.4.8 and 5.9)."""
