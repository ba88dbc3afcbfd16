"""The kit that every product draws with: figures, digits, tables, colours and the report's page."""
