"""The shape of each feature, computed without a document object."""
