"""What a device stores and sends. It knows neither the screens nor the browser."""
