"""Where Dask runs its tasks."""

import pytest


@pytest.fixture(scope="module")
def client():
    from distributed import Client, LocalCluster  # The other tests run without Dask.

    local = {"host": "127.0.0.1", "dashboard_address": None}
    # Without a dashboard the scheduler still has a port for health checks.
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, processes=True, scheduler_kwargs=quiet, **local
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(params=["threads", "cluster"])
def scheduler(request):
    return "threads" if request.param == "threads" else request.getfixturevalue("client")
