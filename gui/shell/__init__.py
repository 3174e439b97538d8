"""What surrounds the pages: the header, the menus, files and messages."""
