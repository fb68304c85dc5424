"""One mocked API, with what is worked out from its document when it is first needed."""

from functools import cached_property

from sbilab.openapi.loading.mocks import Mock
from sbilab.openapi.operations import Operation
from sbilab.server.mocks.layout import Layout
from sbilab.server.mocks.replies import Replies
from sbilab.server.mocks.values import Values


class MockedApi:
    def __init__(self, mock: Mock) -> None:
        self.mock = mock
        self.reply_values = Values(mock.document, "reply")
        self.callback_values = Values(mock.document, "request")

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.mock.document)

    def replies(self, operation: Operation) -> Replies:
        return Replies(self.mock.document, self.reply_values, operation)
