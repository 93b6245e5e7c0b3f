"""WIF 1.1, the file by which weaving programs exchange drafts."""
