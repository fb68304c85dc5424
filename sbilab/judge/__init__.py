"""Says what is wrong with an HTTP message, by any API's document. It needs no lab. Private.

`judge.Judge` takes a whole exchange. The server makes the same checks as it reads a request.
"""
