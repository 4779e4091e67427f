"""The guided run: time, camera and captions, planned from the real run of any scenario."""
