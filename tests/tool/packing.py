"""Makes the archives that tests search."""

import io
import subprocess
import tarfile
import zipfile


def packed(command, text):
    """What a compressor such as "xz -0" makes of a text."""
    return subprocess.check_output([*command.split(), "-c"], input=text)


def run(script):
    subprocess.run(
        script,
        shell=True,
        check=True,
        capture_output=True,
        env={"LC_ALL": "C.UTF-8", "PATH": "/usr/bin:/bin"},
    )


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def tarred(members):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()
