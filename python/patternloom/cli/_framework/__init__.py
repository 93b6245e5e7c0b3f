"""What every command is built from: options, their values, reading, writing and messages."""
