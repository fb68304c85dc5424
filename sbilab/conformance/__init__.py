"""`sbilab check`, which shares no rule with our own server. Only `driver.Driver` is public."""
