"""Writes the files in this folder with NetworkX, igraph and pandas. Each holds the graph in edges.tsv."""
import json
import random

import igraph
import networkx as nx
import pandas as pd

random.seed(1)
names = ["New York", "Zürich", "東京", "a,b", "O'Hare", "R&D <1>", "x;y", "007", "edge", "50%", "a[0]", "back\\slash", "NA"]
graph = nx.Graph()
graph.add_nodes_from(names)
for i, j in sorted(nx.gnm_random_graph(len(names), 24, seed=2).edges):
    graph.add_edge(names[i], names[j], weight=random.choice([random.uniform(-5, 50), 3e-7, 12]), later=random.randint(1, 9), note="it's {a: b}, [c]")
assert nx.is_connected(graph)

with open("edges.tsv", "w") as out:
    for u, v, data in graph.edges(data=True):
        print(u, v, data["weight"], data["later"], sep="\t", file=out)

nx.write_edgelist(graph, "networkx.edgelist", delimiter="\t")
nx.write_gml(graph, "networkx.gml")
nx.write_gexf(graph, "networkx.gexf")
nx.write_graphml(graph, "networkx.graphml")
with open("networkx-links.json", "w") as out:
    json.dump(nx.node_link_data(graph), out)
with open("networkx-cytoscape.json", "w") as out:
    json.dump(nx.cytoscape_data(graph), out, ensure_ascii=False)

frame = nx.to_pandas_edgelist(graph)
frame.to_json("pandas.jsonl", orient="records", lines=True, double_precision=15)
frame.to_json("pandas.json", orient="records", double_precision=15)

other = igraph.Graph.TupleList(((u, v, d["weight"], d["later"]) for u, v, d in graph.edges(data=True)), edge_attrs=["weight", "later"])
other.write_gml("igraph.gml")
other.write_dot("igraph.dot")
other.write_graphml("igraph.graphml")
other.vs["id"] = other.vs["name"]
other.write_pajek("igraph.net")

# Pajek keeps only attributes that are strings.
for _, _, data in graph.edges(data=True):
    data["later"] = str(data["later"])
nx.write_pajek(graph, "networkx.net")
