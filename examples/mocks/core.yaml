description: >
  A UDM that knows all UEs but one and is busy at first, and an AUSF that runs elsewhere.
  Serve it with --mock rel19/Nudm_SDM --register-mocks.
extends: default

stubs:
  - operation: GET /nudm-sdm/v2/{supi}/am-data
    match: {supi: imsi-001010000000002}
    status: 404
    body: {status: 404, cause: USER_NOT_FOUND}
  - operation: GET /nudm-sdm/v2/{supi}/nssai
    body:
      defaultSingleNssais: [{sst: 2, sd: 000001}]

faults:
  - {api: /nudm-sdm/v2, status: 503, retryAfter: 1, count: 1}

nfs:
  - nfType: AUSF
    fqdn: ausf.example.com
    plmnList: [{mcc: 001, mnc: 01}]
