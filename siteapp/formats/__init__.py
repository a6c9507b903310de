"""Files that people bring and take away: adhesives, schedules and exports."""
