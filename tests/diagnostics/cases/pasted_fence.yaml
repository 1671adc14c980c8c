```yaml
display: HMT043GTA-1D
```
