"""Stress as a quantity: its effect on the wear rate, and operating limits."""
