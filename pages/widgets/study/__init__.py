"""What both fitting pages share: the study that they edit, and the top of its answer."""
