"""Checks monitoring requests, and agrees on their features."""
