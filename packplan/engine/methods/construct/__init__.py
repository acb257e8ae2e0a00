"""Methods that build a plan from nothing: MSSS, MSPI and dispatching."""
