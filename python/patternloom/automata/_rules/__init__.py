"""The kinds of rule, and how each is spelled. `rule.Rule` is the one that users see."""
