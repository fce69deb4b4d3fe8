"""The endurance test behind scripts/soak."""
