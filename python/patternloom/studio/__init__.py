"""The page that ``patternloom studio`` serves. It is one more way to run the commands.

The page holds a recipe, and posts it whenever it changes. A worker process turns the recipe into
words, runs them as the command line would, and hands back the file. Nothing here is public.
"""
