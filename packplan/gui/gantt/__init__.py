"""The Gantt chart. It displays a schedule, and turns gestures into engine edits."""
