"""ECRControl: TS 29.122 clause 5.12.3."""

from sbilab.generated import ecr_control as api
from sbilab.handlers._context import scef
from sbilab.sdk import Ok


@api.query
async def query(call: api.QueryCall, body: api.ECRControl) -> api.QueryReply:
    return Ok(scef().ecr.query(body))


@api.configure
async def configure(call: api.ConfigureCall, body: api.ECRControl) -> api.ConfigureReply:
    return Ok(scef().ecr.configure(body))
