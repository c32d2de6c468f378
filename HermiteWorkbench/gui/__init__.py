"""Task panels, handles and view providers. Imported only while a GUI is up."""
