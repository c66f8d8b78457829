# Paths count from the folder in which Snakemake runs.
reference: ../data/virus.fa
# One file, or two for mates.
reads: [../data/virus.fq]
options: --interleaved --rescue
read_group: '@RG\tID:SRR059298\tSM:bee\tPL:ILLUMINA'
shards: 4

# For each job. A human genome needs about 14000 MB to index and 10000 MB to map and sort.
threads: 2
index_mem_mb: 1000
map_mem_mb: 1000
