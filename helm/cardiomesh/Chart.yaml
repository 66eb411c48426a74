apiVersion: v2
name: cardiomesh
description: Streams a multi-site exercise study into a durable store and analyses it.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.25.0-0"
