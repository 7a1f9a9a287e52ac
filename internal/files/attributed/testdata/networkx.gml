graph [
  node [
    id 0
    label "New York"
  ]
  node [
    id 1
    label "Z&#252;rich"
  ]
  node [
    id 2
    label "&#26481;&#20140;"
  ]
  node [
    id 3
    label "a,b"
  ]
  node [
    id 4
    label "O'Hare"
  ]
  node [
    id 5
    label "R&#38;D <1>"
  ]
  node [
    id 6
    label "x;y"
  ]
  node [
    id 7
    label "007"
  ]
  node [
    id 8
    label "edge"
  ]
  node [
    id 9
    label "50%"
  ]
  node [
    id 10
    label "a[0]"
  ]
  node [
    id 11
    label "back\slash"
  ]
  node [
    id 12
    label "NA"
  ]
  edge [
    source 0
    target 1
    weight 2.3900334261820673
    later 5
    note "it's {a: b}, [c]"
  ]
  edge [
    source 0
    target 3
    weight 3.E-07
    later 8
    note "it's {a: b}, [c]"
  ]
  edge [
    source 0
    target 9
    weight 30.83761349975196
    later 2
    note "it's {a: b}, [c]"
  ]
  edge [
    source 1
    target 5
    weight 3.E-07
    later 7
    note "it's {a: b}, [c]"
  ]
  edge [
    source 2
    target 3
    weight 28.40908979568932
    later 8
    note "it's {a: b}, [c]"
  ]
  edge [
    source 2
    target 5
    weight 9.648180825149275
    later 2
    note "it's {a: b}, [c]"
  ]
  edge [
    source 2
    target 6
    weight 44.578510168631595
    later 1
    note "it's {a: b}, [c]"
  ]
  edge [
    source 2
    target 7
    weight 12
    later 1
    note "it's {a: b}, [c]"
  ]
  edge [
    source 2
    target 8
    weight 3.E-07
    later 4
    note "it's {a: b}, [c]"
  ]
  edge [
    source 2
    target 11
    weight 12
    later 1
    note "it's {a: b}, [c]"
  ]
  edge [
    source 3
    target 9
    weight 3.E-07
    later 8
    note "it's {a: b}, [c]"
  ]
  edge [
    source 4
    target 8
    weight 3.E-07
    later 4
    note "it's {a: b}, [c]"
  ]
  edge [
    source 5
    target 6
    weight 3.E-07
    later 5
    note "it's {a: b}, [c]"
  ]
  edge [
    source 5
    target 7
    weight 3.E-07
    later 9
    note "it's {a: b}, [c]"
  ]
  edge [
    source 5
    target 8
    weight 45.72037093584381
    later 3
    note "it's {a: b}, [c]"
  ]
  edge [
    source 6
    target 8
    weight 12
    later 5
    note "it's {a: b}, [c]"
  ]
  edge [
    source 6
    target 10
    weight 3.E-07
    later 9
    note "it's {a: b}, [c]"
  ]
  edge [
    source 6
    target 12
    weight 3.E-07
    later 9
    note "it's {a: b}, [c]"
  ]
  edge [
    source 7
    target 8
    weight 12
    later 4
    note "it's {a: b}, [c]"
  ]
  edge [
    source 8
    target 10
    weight 12
    later 8
    note "it's {a: b}, [c]"
  ]
  edge [
    source 8
    target 11
    weight 12
    later 7
    note "it's {a: b}, [c]"
  ]
  edge [
    source 9
    target 10
    weight 27.395124189040345
    later 8
    note "it's {a: b}, [c]"
  ]
  edge [
    source 10
    target 12
    weight 3.E-07
    later 7
    note "it's {a: b}, [c]"
  ]
  edge [
    source 11
    target 12
    weight 3.E-07
    later 9
    note "it's {a: b}, [c]"
  ]
]
