"""A module for each kind of thing that is saved, with its writer for each format."""
