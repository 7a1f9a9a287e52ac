Creator "igraph version 0.10.2 Fri Dec 25 09:47:24 2026"
Version 1
graph
[
  directed 0
  node
  [
    id 0
    name "New York"
  ]
  node
  [
    id 1
    name "Zürich"
  ]
  node
  [
    id 2
    name "a,b"
  ]
  node
  [
    id 3
    name "50%"
  ]
  node
  [
    id 4
    name "R&amp;D <1>"
  ]
  node
  [
    id 5
    name "東京"
  ]
  node
  [
    id 6
    name "x;y"
  ]
  node
  [
    id 7
    name "007"
  ]
  node
  [
    id 8
    name "edge"
  ]
  node
  [
    id 9
    name "back\slash"
  ]
  node
  [
    id 10
    name "O'Hare"
  ]
  node
  [
    id 11
    name "a[0]"
  ]
  node
  [
    id 12
    name "NA"
  ]
  edge
  [
    source 1
    target 0
    weight 2.39003342618207
    later 5
  ]
  edge
  [
    source 2
    target 0
    weight 3e-07
    later 8
  ]
  edge
  [
    source 3
    target 0
    weight 30.837613499752
    later 2
  ]
  edge
  [
    source 4
    target 1
    weight 3e-07
    later 7
  ]
  edge
  [
    source 5
    target 2
    weight 28.4090897956893
    later 8
  ]
  edge
  [
    source 5
    target 4
    weight 9.64818082514928
    later 2
  ]
  edge
  [
    source 6
    target 5
    weight 44.5785101686316
    later 1
  ]
  edge
  [
    source 7
    target 5
    weight 12
    later 1
  ]
  edge
  [
    source 8
    target 5
    weight 3e-07
    later 4
  ]
  edge
  [
    source 9
    target 5
    weight 12
    later 1
  ]
  edge
  [
    source 3
    target 2
    weight 3e-07
    later 8
  ]
  edge
  [
    source 10
    target 8
    weight 3e-07
    later 4
  ]
  edge
  [
    source 6
    target 4
    weight 3e-07
    later 5
  ]
  edge
  [
    source 7
    target 4
    weight 3e-07
    later 9
  ]
  edge
  [
    source 8
    target 4
    weight 45.7203709358438
    later 3
  ]
  edge
  [
    source 8
    target 6
    weight 12
    later 5
  ]
  edge
  [
    source 11
    target 6
    weight 3e-07
    later 9
  ]
  edge
  [
    source 12
    target 6
    weight 3e-07
    later 9
  ]
  edge
  [
    source 8
    target 7
    weight 12
    later 4
  ]
  edge
  [
    source 11
    target 8
    weight 12
    later 8
  ]
  edge
  [
    source 9
    target 8
    weight 12
    later 7
  ]
  edge
  [
    source 11
    target 3
    weight 27.3951241890403
    later 8
  ]
  edge
  [
    source 12
    target 11
    weight 3e-07
    later 7
  ]
  edge
  [
    source 12
    target 9
    weight 3e-07
    later 9
  ]
]
