"""The logger for notes on work that went as it should. Anything doubtful is a warning instead.

An `Argument` among a record's values is spelled as its option by the command line.
"""

import logging

log = logging.getLogger("patternloom")
