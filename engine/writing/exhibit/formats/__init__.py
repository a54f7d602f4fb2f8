"""Writers of the document model. They know neither rules nor results."""
