"""Jobs that join several families and their files. The functions are at the top of the package."""
