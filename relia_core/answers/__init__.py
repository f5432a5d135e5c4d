"""What analyses take and give: settings, data sources and answers."""
