"""What the views are made of: styled Panel widgets, and small components with a browser's half."""
