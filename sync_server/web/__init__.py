"""The app's files, bundled and served."""
