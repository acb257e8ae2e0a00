"""What the commands do: files, exports, runs and the daily round."""
