"""The browser's facilities, reached from Python in a worker. Imports only under Pyodide."""
