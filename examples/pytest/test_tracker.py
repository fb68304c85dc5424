"""Run `pytest examples/pytest`. Installing sbilab is all the set-up that its fixtures need."""

import tracker


def test_the_tracker_follows_a_van_though_the_scef_is_busy(sbilab, sbilab_sink):
    sbilab.add_fault(api="/3gpp-monitoring-event/v1", status=503, count=1)
    tracker.track(sbilab.url, "ue1@example.com", callback=sbilab_sink.url)

    sbilab.patch_ue("ue1@example.com", cell="00101000000005")

    [notification] = sbilab_sink.wait_for(1)
    assert tracker.cell_in(notification) == "00101000000005"
    [verdict] = sbilab.verdicts("tracker")
    assert verdict["verdict"] == "pass"
