"""Make and check certificates, which prove a graph's clique number to anyone.

`certifying` turns the proof that `search` finds into a certificate. The search uses `adjacency` and
`colouring`, and nothing of the solver. `verifying` checks a certificate, and uses none of these.
`files` stores certificates, and `checker` is the manual's checker, which needs only networkx.

The format, and why it is a proof, are in docs/certificates.md.
"""
