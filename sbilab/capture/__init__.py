"""Reads HTTP exchanges from capture files. It knows no 3GPP and opens no socket. Private.

`trace.Trace` runs the steps: files, packets, TCP streams, TLS, and HTTP.
"""
