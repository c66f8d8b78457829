"""What the comparison scripts share: the data of make-data, the indices, and a timed run."""
import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
DOOCOT = Path(os.environ.get("DOOCOT", HERE.parent / "target/release/doocot")).resolve()
DATA = Path(os.environ.get("DOOCOT_BENCH_DATA", Path.home() / ".cache/mapping-bench"))
OUT = tempfile.mkdtemp()
atexit.register(shutil.rmtree, OUT)

# The command that builds each peer's index, and the ending of a file that it writes last.
INDEXERS = {
    "yara": ("yara_indexer {fasta} -o {prefix}", ".lf.pst"),
    "bowtie": ("bowtie-build {fasta} {prefix}", ".rev.1.ebwt"),
    "bowtie2": ("bowtie2-build {fasta} {prefix}", ".rev.1.bt2"),
    "bwa": ("bwa index -p {prefix} {fasta}", ".sa"),
    "minimap2": ("minimap2 -x sr -d {prefix} {fasta}", ""),
}


class Run(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run(command):
    """Runs a shell command in the data's folder, with the files that it names read beforehand."""
    for word in command.split():
        if word.startswith(OUT):
            Path(word).unlink(missing_ok=True)
        elif word.endswith((".fa", ".fq")) or word.startswith("indices/"):
            for path in DATA.glob(word + "*"):
                subprocess.run(["cat", path], stdout=subprocess.DEVNULL, check=True)
    os.sync()
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        timed = ["/usr/bin/time", "-f", "%M", "-o", peak.name, "bash", "-o", "pipefail", "-c", command]
        result = subprocess.run(timed, cwd=DATA, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if result.returncode:
            sys.exit(f"{command}\n{result.stderr}")
        return Run(seconds, int(peak.read()) * 1024 / 1e6)


def build_index(tool, reference, command, last_ending=""):
    prefix = f"indices/{reference}.{tool}"
    if not (DATA / (prefix + last_ending)).exists():
        (DATA / "indices").mkdir(exist_ok=True)
        run(command.format(fasta=f"{reference}.fa", prefix=prefix))
    return prefix


def doocot_index(reference="human"):
    return build_index("doocot", reference, f"{DOOCOT} index {{fasta}} -o {{prefix}}")


def peer_index(tool, reference="human"):
    return build_index(tool, reference, *INDEXERS[tool])
