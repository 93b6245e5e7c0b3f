"""Recording, replaying and upgrading the recipes that commands store in their files."""
